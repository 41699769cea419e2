(** The checker for the maximum principle, and its soundness.

    On each piece of the formula, boxes are halved until r has a bounded slope and r - g stays below the claim. There
    2 sqrt (x (1 - x)) gives way to a tangent t x + (1 - x) / t. One exact value bounds the maximum from below. *)

From Coq Require Import FunctionalExtensionality.
From CrowKimura Require Import Curves MaximumPrinciple.

Inductive verdict := Accepted | BadRate | NotHomogeneous | NotContinuous | LowerBoundFails | UpperBoundFails.

Section Upper.
  Variables (bits : bigZ) (mu ceiling : number).
  Hypothesis Hmu : 0 < value mu.

  Definition tame (r : R -> R) (a b : R) : Prop :=
    (exists K, forall x y, a <= x <= y -> y <= b -> Rabs (r y - r x) <= K * (y - x)) /\
    forall x, a <= x <= b -> 0 <= x <= 1 -> net_fitness r (value mu) x <= value ceiling.

  Lemma tame_join r a b c : tame r a b -> tame r b c -> tame r a c.
  Proof.
    intros [[K HK] low] [[L HL] high].
    split; [|intros x; destruct (Rle_dec x b); intros; [apply low | apply high]; lra].
    exists (Rmax K L). intros x y Hx Hy.
    assert (left : forall u v, a <= u <= v -> v <= b -> Rabs (r v - r u) <= Rmax K L * (v - u)).
    { intros u v Hu Hv. apply Rle_trans with (1 := HK u v Hu Hv), Rmult_le_compat_r; [lra | apply Rmax_l]. }
    assert (right : forall u v, b <= u <= v -> v <= c -> Rabs (r v - r u) <= Rmax K L * (v - u)).
    { intros u v Hu Hv. apply Rle_trans with (1 := HL u v Hu Hv), Rmult_le_compat_r; [lra | apply Rmax_r]. }
    destruct (Rle_dec y b); [now apply left|]. destruct (Rle_dec b x); [apply right; lra|].
    generalize (left x b ltac:(lra) ltac:(lra)) (right b y ltac:(lra) Hy) (R_dist_tri (r y) (r x) (r b)).
    unfold R_dist. lra.
  Qed.

  Lemma tame_within r g a b a' b' :
    tame g a' b' -> a' <= a -> b <= b' -> (forall x, a <= x <= b -> r x = g x) -> tame r a b.
  Proof.
    intros [[K HK] top] Ha Hb E. split; [exists K|]; intros; unfold net_fitness; rewrite !E by lra;
      [apply HK | apply top]; lra.
  Qed.

  Lemma tame_continuous r : tame r 0 1 -> continuous_on_unit r.
  Proof.
    intros [[K HK] _] x eps Hx Heps. pose proof (Rabs_pos K). set (delta := eps / (Rabs K + 1)).
    assert (E : (Rabs K + 1) * delta = eps) by (unfold delta; field; lra).
    exists delta. split; [apply Rdiv_lt_0_compat; lra|]. intros y Hy near.
    assert (bound : Rabs (r y - r x) <= K * Rabs (y - x)).
    { destruct (Rle_dec x y); [rewrite (Rabs_pos_eq (y - x)) by lra; apply HK; lra|].
      rewrite Rabs_minus_sym, (Rabs_minus_sym y), (Rabs_pos_eq (x - y)) by lra. apply HK; lra. }
    generalize (Rle_abs K) (Rabs_pos (y - x)). nra.
  Qed.

  (** Near the square root of (1 - c) / c. Any positive number would be sound. *)
  Definition tangent_at (c : float) : float :=
    let q := div_down bits (add_down bits one (negate c)) c in
    let e := ((exponent q + width q) / 2 - bits)%bigZ in Float (BigZ.sqrt (floor_at (2 * e) q)) e.

  Lemma tangent_above t x : 0 < t -> 0 <= x <= 1 -> 2 * sqrt (x * (1 - x)) <= (t - 1 / t) * x + 1 / t.
  Proof.
    intros Ht Hx. rewrite sqrt_mult by lra. apply Rmult_le_reg_l with t; [easy|].
    replace (t * (_ + _)) with (t ^ 2 * sqrt x ^ 2 + sqrt (1 - x) ^ 2) by (rewrite !pow2_sqrt by lra; field; lra).
    generalize (pow2_ge_0 (t * sqrt x - sqrt (1 - x))). lra.
  Qed.

  (** The bound on the box [a, b], from the height and the slope at large or from the height at c. *)
  Definition box_bound (g : formula) (a c b : float) : option float :=
    let X := Interval a b in let t := tangent_at c in let Mu := enclose bits mu in
    let? J := jet_over bits X g in let? C := jet_over bits (point c) g in
    let? T := div_positive bits (integer 1) (point t) in
    let tilt := mul bits Mu (sub bits (point t) T) in
    let gain Y := add bits (mul bits tilt Y) (mul bits Mu (sub bits T (integer 1))) in
    let direct := add bits (height J) (gain X) in
    let centred := add bits (add bits (height C) (gain (point c)))
                     (mul bits (add bits (slope J) tilt) (sub bits X (point c))) in
    require at_most a c && at_most c b in Some (smaller (hi direct) (hi centred)).

  Lemma box_bound_ok g a c b :
    whenever (box_bound g a c b) (fun top => top <= value ceiling -> tame (curve g) a b).
  Proof.
    apply (whenever_bind (jet_over_ok _ _ g)). intros J HJ. apply (whenever_bind (jet_over_ok _ _ g)). intros C HC.
    generalize (tangent_at c). intros t.
    apply (whenever_bind (div_positive_ok bits (integer_ok 1) (point_ok t))). intros T [Ht HT].
    apply whenever_require. intros [?%at_most_le ?%at_most_le]%andb_prop below. split.
    - exists (hi (absolute (slope J))). intros x y Hx Hy. destruct (HJ y x) as (_ & s & Hs%absolute_ok & ->);
        [split; cbn [lo hi]; lra ..|].
      rewrite Rabs_mult, (Rabs_pos_eq (y - x)) by lra. apply Rmult_le_compat_r; [lra | apply Hs].
    - intros x Hx unit. change (x ∈ Interval a b) in Hx. destruct (HJ x c Hx) as (Hg & s & Hs & E); [now split|].
      pose proof (sloped_height _ HC (point_ok c)) as Hc. apply Rle_trans with (2 := below).
      set (tilt := value mu * (t - 1 / t)). set (gain y := tilt * y + value mu * (1 / t - 1)).
      apply Rle_trans with (curve g x + gain x).
      { generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hmu) (tangent_above t x Ht unit)).
        unfold net_fitness, gain, tilt. lra. }
      assert (under : forall y Y, y ∈ Y -> y <= hi Y) by now intros y Y [].
      apply smaller_ge; [|replace (curve g x + gain x) with (curve g c + gain c + (s + tilt) * (x - c))
                            by (unfold gain; lra)];
        apply under; unfold gain, tilt; auto 10 with enclosure.
  Qed.

  (** Returns what is left of the allowance of boxes. *)
  Fixpoint cover (g : formula) (depth : nat) (allowance : Z) (a b : float) : option Z :=
    match depth with
    | O => None
    | S deeper =>
        require (0 <? allowance)%Z in
        let c := half (add_down bits a b) in
        if match box_bound g a c b with Some top => at_most top (lo (enclose bits ceiling)) | None => false end
        then Some (allowance - 1)%Z
        else let? rest := cover g deeper (allowance - 1) a c in cover g deeper rest c b
    end.

  Lemma cover_ok g depth : forall allowance a b, whenever (cover g depth allowance a b) (fun _ => tame (curve g) a b).
  Proof.
    induction depth as [|depth IH]; intros allowance a b; [easy|]. cbn [cover]. apply whenever_require. intros _.
    generalize (half (add_down bits a b)). intros c.
    assert (halves : whenever (let? rest := cover g depth (allowance - 1) a c in cover g depth rest c b)
                       (fun _ => tame (curve g) a b)).
    { apply (whenever_bind (IH _ a c)). intros rest left. apply (whenever_weaken (IH rest c b)). intros _.
      now apply tame_join. }
    generalize (box_bound_ok g a c b). destruct box_bound as [top|]; [|easy]. destruct at_most eqn:E; [|easy].
    intros H. apply H, Rle_trans with (1 := at_most_le _ _ E), enclose_ok.
  Qed.

  Variables (f : formula) (depth allowance : Z).

  Definition check_piece (a b : number) : verdict :=
    match piece a b f with
    | None => NotContinuous
    | Some g =>
        if relates Equal (order_at f g a) && relates Equal (order_at f g b) then
          if cover g (Z.to_nat depth) allowance (lo (enclose bits a)) (hi (enclose bits b))
          then Accepted else UpperBoundFails
        else NotContinuous
    end.

  Lemma check_piece_ok a b : check_piece a b = Accepted -> tame (curve f) (value a) (value b).
  Proof.
    unfold check_piece. generalize (fun x Hx => @piece_ok a b x Hx f). destruct piece as [g|]; [intros same | easy].
    destruct andb eqn:ends; [|easy]. apply andb_prop in ends. rewrite !order_at_ok in ends.
    generalize (cover_ok g (Z.to_nat depth) allowance (lo (enclose bits a)) (hi (enclose bits b))).
    destruct cover; [intros H _ | easy]. apply tame_within with (1 := H); try apply enclose_ok.
    assert (equal : forall x y, relates Equal (order x y) = true -> x = y).
    { intros x y. unfold order. repeat destruct Rlt_dec; (easy || lra). }
    intros x [[Ha | <-] [Hb | Hb]]; [now apply same | subst x | ..]; now apply equal.
  Qed.

  Fixpoint check_pieces (a : number) (joints : list number) : verdict :=
    match joints with
    | [] => check_piece a 1
    | b :: rest => match check_piece a b with Accepted => check_pieces b rest | failure => failure end
    end.

  Lemma check_pieces_ok joints : forall a, check_pieces a joints = Accepted -> tame (curve f) (value a) 1.
  Proof.
    induction joints as [|b rest IH]; intros a; cbn [check_pieces].
    - replace 1 with (value 1) by apply Rmult_1_r. apply check_piece_ok.
    - destruct check_piece eqn:E; try easy. eauto using tame_join, check_piece_ok.
  Qed.
End Upper.

(** Whether floor <= r(x) - g(x), with the square root squared away. *)
Definition reaches (f : formula) (mu floor x : number) : bool :=
  let need := exactly Add (exactly Sub (exact floor) (exact_curve f (exact x))) (exact mu) in
  let twice := exactly Add (exact mu) (exact mu) in
  let room := exactly Mul (exactly Mul twice twice) (exactly Mul (exact x) (exactly Sub (rational 1) (exact x))) in
  holds LessEqual 0 x && holds LessEqual x 1 &&
  relates LessEqual (BigQ.compare (exactly Mul need (exactly Max need (rational 0))) room).

Lemma reaches_ok f mu floor x :
  0 < value mu -> reaches f mu floor x = true ->
  0 <= value x <= 1 /\ value floor <= net_fitness (curve f) (value mu) (value x).
Proof.
  intros Hmu [[low%holds_ok high%holds_ok]%andb_prop H]%andb_prop. rewrite value_0 in low.
  replace (value 1) with 1 in high by (symmetry; apply Rmult_1_r). split; [exact (conj low high)|]. revert H.
  rewrite compare_ok, !exactly_ok, exact_curve_ok, !exact_ok, !rational_ok. cbn [operate]. unfold net_fitness.
  rewrite <- (sqrt_sqrt (value x * (1 - value x))) at 1 by (apply Rmult_le_pos; lra).
  generalize (Rmult_le_pos _ _ (Rlt_le _ _ Hmu) (sqrt_pos (value x * (1 - value x)))).
  generalize (sqrt (value x * (1 - value x))).
  intros root nonneg. set (need := _ + value mu). intros H.
  enough (need <= 2 * (value mu * root)) by (unfold need in *; lra).
  destruct (Rle_dec need 0); [lra|]. rewrite Rmax_left in H by lra. apply Rsqr_incr_0_var; [|lra]. revert H.
  unfold order, Rsqr. repeat destruct Rlt_dec; (easy || lra).
Qed.

Definition check (f : formula) (mu floor ceiling x : number) (joints : list number) (bits depth allowance : Z) :=
  if negb (holds Less 0 mu) then BadRate else
  match degree f with
  | Some 0%Z =>
      if reaches f mu floor x then check_pieces (BigZ.of_Z bits) mu ceiling f depth allowance 0 joints
      else LowerBoundFails
  | _ => NotHomogeneous
  end.

Theorem check_sound f mu floor ceiling x joints bits depth allowance :
  check f mu floor ceiling x joints bits depth allowance = Accepted ->
  exists limit,
    tends every_length (fun N => model_of N (Formula f) (PerSite mu mu)) (fun _ lambda _ => lambda) limit /\
    within floor ceiling limit.
Proof.
  unfold check. destruct holds eqn:Hmu; [|discriminate]. apply holds_ok in Hmu. rewrite value_0 in Hmu. cbn [negb].
  generalize (fun N i => degree_ok N i f). destruct degree as [[]|]; try discriminate. intros same.
  destruct reaches eqn:low; [|discriminate]. apply (reaches_ok _ _ _ _ Hmu) in low as [Hx low].
  intros H%(check_pieces_ok _ _ _ Hmu). rewrite value_0 in H.
  destruct (maximum_principle (curve f) (value mu) Hmu (tame_continuous _ _ _ H)) as (M & [upper least] & limit).
  exists M. split; [|split].
  - intros eps Heps. destruct (limit eps Heps) as [N0 close]. exists (Z.max 1 N0). intros N HN _.
    replace (model_of _ _ _) with (sampled (curve f) (value mu) N); [apply close; [lia | easy]|].
    unfold sampled, model_of. f_equal. extensionality i. cbn [fitness_of].
    rewrite (same N i) by (apply IZR_lt; lia). symmetry. apply Rmult_1_l.
  - apply Rle_trans with (1 := low), upper. eauto.
  - apply least. intros h (y & Hy & ->). now apply H.
Qed.
