(** Bounds on a function and on its difference quotients, over an interval. *)

From CrowKimura Require Export Intervals.

Record jet := Jet { height : interval; slope : interval }.

Section Slopes.
  Variables (bits : bigZ) (X : interval).
  Local Notation add := (add bits).
  Local Notation mul := (mul bits).

  Definition sloped (g : R -> R) (J : jet) : Prop :=
    forall x y, x ∈ X -> y ∈ X -> g x ∈ height J /\ exists s, s ∈ slope J /\ g x - g y = s * (x - y).

  Lemma sloped_ext {g J} h : sloped g J -> (forall x, x ∈ X -> h x = g x) -> sloped h J.
  Proof. intros H E x y Hx Hy. rewrite !E by easy. now apply H. Qed.

  Lemma sloped_height {g J x} : sloped g J -> x ∈ X -> g x ∈ height J.
  Proof. intros H Hx. apply (H x x Hx Hx). Qed.

  Definition flat C := Jet C (integer 0).
  Definition identity := Jet X (integer 1).
  Definition negative J := Jet (opp (height J)) (opp (slope J)).
  Definition plus J K := Jet (add (height J) (height K)) (add (slope J) (slope K)).
  Definition times J K := Jet (mul (height J) (height K)) (add (mul (slope J) (height K)) (mul (height J) (slope K))).

  Lemma flat_ok c C : c ∈ C -> sloped (fun _ => c) (flat C).
  Proof. split; [easy|]. exists 0. split; [apply integer_ok | ring]. Qed.

  Lemma identity_ok : sloped (fun x => x) identity.
  Proof. split; [easy|]. exists 1. split; [apply integer_ok | ring]. Qed.

  Lemma negative_ok {g J} : sloped g J -> sloped (fun x => - g x) (negative J).
  Proof.
    intros H x y Hx Hy. destruct (H x y Hx Hy) as (? & s & ? & ?).
    split; [|exists (- s); split; [|lra]]; now apply opp_ok.
  Qed.

  Lemma plus_ok {g h J K} : sloped g J -> sloped h K -> sloped (fun x => g x + h x) (plus J K).
  Proof.
    intros Hg Hh x y Hx Hy. destruct (Hg x y Hx Hy) as (? & s & ? & ?), (Hh x y Hx Hy) as (? & t & ? & ?).
    split; [|exists (s + t); split; [|lra]]; now apply add_ok.
  Qed.

  Lemma times_ok {g h J K} : sloped g J -> sloped h K -> sloped (fun x => g x * h x) (times J K).
  Proof.
    intros Hg Hh x y Hx Hy. destruct (Hg x y Hx Hy) as (? & s & ? & Eg), (Hh x y Hx Hy) as (? & t & ? & Eh).
    pose proof (sloped_height Hg Hy). split; [now apply mul_ok|]. exists (s * h x + g y * t).
    split; [apply add_ok; now apply mul_ok|].
    transitivity ((g x - g y) * h x + g y * (h x - h y)); [|rewrite Eg, Eh]; ring.
  Qed.

  Definition reciprocal J :=
    require is_pos (lo (height J)) || is_pos (lo (opp (height J))) in
    let? V := div bits (integer 1) (height J) in Some (Jet V (mul (opp (slope J)) (mul V V))).

  Lemma reciprocal_ok {g J} : sloped g J -> whenever (reciprocal J) (sloped (fun x => / g x)).
  Proof.
    intros H. apply whenever_require. intros signed.
    assert (inverse : forall x, x ∈ X -> g x <> 0 /\ whenever (div bits (integer 1) (height J)) (inside (/ g x))).
    { intros x Hx%(sloped_height H). split; [|rewrite <- (Rmult_1_l (/ _)); apply div_ok; auto using integer_ok].
      destruct (opp_ok _ _ Hx), Hx. revert signed. do 2 case is_pos_spec; (easy || lra). }
    destruct div as [V|]; [|easy]. intros x y Hx Hy. destruct (inverse x Hx) as [? Vx], (inverse y Hy) as [? Vy].
    split; [easy|]. destruct (H x y Hx Hy) as (_ & s & ? & E). exists (- s * (/ g x * / g y)).
    split; [apply mul_ok; [apply opp_ok | apply mul_ok]; easy|].
    transitivity (- (g x - g y) * (/ g x * / g y)); [now field | rewrite E; ring].
  Qed.

  Definition upper J K :=
    if at_most (hi (height J)) (lo (height K)) then K
    else if at_most (hi (height K)) (lo (height J)) then J
    else Jet (maximum (height J) (height K)) (hull (slope J) (slope K)).

  Lemma upper_ok {g h J K} : sloped g J -> sloped h K -> sloped (fun x => Rmax (g x) (h x)) (upper J K).
  Proof.
    intros Hg Hh. unfold upper. destruct at_most eqn:E; [|clear E; destruct at_most eqn:E]; try apply at_most_le in E.
    - apply (sloped_ext _ Hh). intros x Hx. destruct (sloped_height Hg Hx), (sloped_height Hh Hx). apply Rmax_right.
      lra.
    - apply (sloped_ext _ Hg). intros x Hx. destruct (sloped_height Hg Hx), (sloped_height Hh Hx). apply Rmax_left. lra.
    - intros x y Hx Hy. destruct (Hg x y Hx Hy) as (? & s & Hs & Eg), (Hh x y Hx Hy) as (? & t & Ht & Eh).
      split; [now apply maximum_ok|]. destruct (Req_dec x y) as [-> | other].
      { exists s. split; [apply hull_ok; auto | ring]. }
      set (rise := Rmax (g x) (h x) - Rmax (g y) (h y)). exists (rise / (x - y)). split; [|field; lra].
      apply (hull_between _ _ _ _ _ Hs Ht).
      assert (between : s * (x - y) <= rise <= t * (x - y) \/ t * (x - y) <= rise <= s * (x - y)).
      { rewrite <- Eg, <- Eh. unfold rise, Rmax. clear. repeat destruct Rle_dec; lra. }
      replace rise with (rise / (x - y) * (x - y)) in between by (field; lra). revert between.
      assert (sign : x - y < 0 \/ 0 < x - y) by lra. revert sign. generalize (rise / (x - y)) (x - y). clear.
      intros q d [] [[] | []]; [right | left | left | right]; split; nra.
  Qed.

  Fixpoint raised J (n : positive) :=
    match n with
    | xH => J
    | xO k => let K := raised J k in times K K
    | xI k => let K := raised J k in times J (times K K)
    end.

  Lemma raised_ok {g J} n : sloped g J -> sloped (fun x => g x ^ Pos.to_nat n) (raised J n).
  Proof.
    intros H. induction n as [n IH | n IH |].
    - apply (sloped_ext _ (times_ok H (times_ok IH IH))). intros. rewrite Pos2Nat.inj_xI. simpl.
      now rewrite Nat.add_0_r, pow_add.
    - apply (sloped_ext _ (times_ok IH IH)). intros. rewrite Pos2Nat.inj_xO. simpl. now rewrite Nat.add_0_r, pow_add.
    - apply (sloped_ext _ H). intros. apply pow_1.
  Qed.
End Slopes.
