(** The checker for the maximum principle, and its soundness.

    Joints cut [0, 1] into pieces, inside each of which the formula has no conditions. At a joint it must not be above
    both of its neighbours. One exact value bounds the supremum from below. *)

From Coq Require Import FunctionalExtensionality.
From CrowKimura Require Import Continuum Boxes.

Inductive verdict := Accepted | BadRate | NotHomogeneous | NotPiecewise | LowerBoundFails | UpperBoundFails.

(** Between [first] and [last], the formula agrees with [branch]. *)
Record part := Part { first : number; last : number; branch : formula }.

Fixpoint parts (f : formula) (a : number) (joints : list number) : option (list part) :=
  let b := hd 1%number joints in
  require holds LessEqual 0 a && holds Less a b && holds LessEqual b 1 in
  let? g := piece a b f in
  let? others := match joints with [] => Some [] | _ :: rest => parts f b rest end in Some (Part a b g :: others).

Lemma value_1 : value 1 = 1.
Proof. apply Rmult_1_r. Qed.

Definition is_part f (P : part) :=
  0 <= value (first P) < value (last P) /\ value (last P) <= 1 /\
  forall x, value (first P) < x < value (last P) -> curve f x = curve (branch P) x.

Lemma parts_ok f joints : forall a,
  whenever (parts f a joints) (fun all =>
    (forall P, In P all -> is_part f P) /\
    forall x, value a < x <= 1 -> exists P, In P all /\ value (first P) < x <= value (last P)).
Proof.
  induction joints as [|b rest IH]; intros a; cbn [parts hd]; apply whenever_require;
    intros [[low%holds_ok ?%holds_ok]%andb_prop high%holds_ok]%andb_prop; rewrite value_0 in low;
      rewrite value_1 in high;
    [generalize (fun x Hx => @piece_ok a 1 x Hx f) | generalize (fun x Hx => @piece_ok a b x Hx f)];
    (destruct piece as [g|]; [intros same | easy]).
  - split; [intros P [<- | []]; unfold is_part; cbn [first last branch]; rewrite value_1 in *; now repeat split|].
    intros x Hx. eexists. split; [now left | cbn [first last]; now rewrite value_1].
  - apply (whenever_bind (IH b)). intros others [good covered]. split; [intros P [<- | ?]; [now repeat split | auto]|].
    intros x Hx. destruct (Rle_dec x (value b)); [eexists; split; [now left | now split]|].
    destruct (covered x) as (P & ? & ?); [lra|]. exists P. split; [now right | easy].
Qed.

Definition holds_point (P : part) (x : number) := holds LessEqual (first P) x && holds LessEqual x (last P).

(** Whether floor <= r(x) - g(x), with the square root squared away. *)
Definition reaches (f : formula) (mu nu floor x : number) : bool :=
  let ahead := exactly Mul (exact mu) (exactly Sub (rational 1) (exact x)) in
  let back := exactly Mul (exact nu) (exact x) in
  let need := exactly Add (exactly Sub (exact floor) (exact_curve f (exact x))) (exactly Add ahead back) in
  relates LessEqual (BigQ.compare (exactly Mul need (exactly Max need (rational 0)))
                                  (exactly Mul (rational 4) (exactly Mul ahead back))).

Lemma at_most_ok x y : relates LessEqual (order x y) = true -> x <= y.
Proof. unfold order. repeat destruct Rlt_dec; (easy || lra). Qed.

Lemma reaches_ok f mu nu floor x :
  reaches f mu nu floor x = true -> value floor <= curve f (value x) - mutation_cost (value mu) (value nu) (value x).
Proof.
  unfold reaches. rewrite compare_ok, !exactly_ok, exact_curve_ok, !exact_ok, !rational_ok. cbn [operate].
  set (need := _ - curve f _ + _). intros H%at_most_ok. unfold mutation_cost. set (square := value mu * value nu * _).
  enough (need / 2 <= sqrt square) by (unfold need in *; lra). pose proof (sqrt_pos square).
  destruct (Rle_dec need 0); [lra|]. rewrite Rmax_left in H by lra. rewrite <- (sqrt_square (need / 2)) by lra.
  apply sqrt_le_1_alt. unfold square. lra.
Qed.

Section Checking.
  Variables (f : formula) (mu nu floor ceiling x : number) (joints : list number) (bits depth allowance : Z).

  (** Taylor models are dear, so they get their turn once a short attempt without them has failed. *)
  Definition stays_below (P : part) : bool :=
    let bits := BigZ.of_Z bits in
    let try expanding allowance :=
      cover bits mu nu ceiling expanding (branch P) (Z.to_nat depth) allowance
        (lo (enclose bits (first P))) (hi (enclose bits (last P))) in
    if try false (2 * depth)%Z then true else if try true allowance then true else false.

  Definition ends_stay_below : bool :=
    let below y rate :=
      relates LessEqual (BigQ.compare (exactly Sub (exact_curve f (rational y)) (exact rate)) (exact ceiling)) in
    below 0%Z mu && below 1%Z nu.

  Definition is_low (all : list part) (y : number) : bool :=
    holds Equal y 1 || existsb (fun P => holds_point P y && relates LessEqual (order_at f (branch P) y)) all.

  Definition is_reached (all : list part) : bool :=
    if holds LessEqual 0 x && holds LessEqual x 1 && reaches f mu nu floor x then true
    else existsb (fun P => if holds_point P x then reaches (branch P) mu nu floor x else false) all.

  Definition check : verdict :=
    if negb (holds Less 0 mu && holds Less 0 nu) then BadRate else
    match degree f, parts f 0 joints with
    | Some 0%Z, None => NotPiecewise
    | Some 0%Z, Some all =>
        if negb (forallb (fun P => is_low all (last P)) all) then NotPiecewise
        else if negb (is_reached all) then LowerBoundFails
        else if negb ends_stay_below then UpperBoundFails
        else if forallb stays_below all then Accepted else UpperBoundFails
    | _, _ => NotHomogeneous
    end.

  Section Soundness.
    Context (Hmu : 0 < value mu) (Hnu : 0 < value nu).
    Local Notation cost := (mutation_cost (value mu) (value nu)).
    Let settled c := c <= value ceiling /\ attained (curve f) (value mu) (value nu) c.

    Lemma stays_below_ok P y :
      is_part f P -> stays_below P = true -> value (first P) <= y <= value (last P) ->
      settled (curve (branch P) y - cost y).
    Proof.
      intros (Ha & Hb & same) H Hy.
      destruct (enclose_ok (BigZ.of_Z bits) (first P)), (enclose_ok (BigZ.of_Z bits) (last P)).
      assert (tame mu nu ceiling (curve (branch P)) (lo (enclose (BigZ.of_Z bits) (first P)))
                (hi (enclose (BigZ.of_Z bits) (last P)))) as [[K HK] top].
      { revert H. unfold stays_below.
        do 2 (match goal with |- context [cover ?b _ _ _ ?e ?g ?d ?n ?u ?v] =>
                generalize (cover_ok b mu nu ceiling e Hmu Hnu g d n u v);
                  destruct (cover b mu nu ceiling e g d n u v) end;
              [easy | intros _]).
        easy. }
      split; [apply top; lra|]. apply (attained_on_piece _ _ _ Hmu Hnu _ _ _ K y Ha Hb Hy same). intros z Hz.
      destruct (Rle_dec y z); [rewrite (Rabs_pos_eq (z - y)) by lra; apply HK; lra|].
      rewrite Rabs_minus_sym, (Rabs_minus_sym z), (Rabs_pos_eq (y - z)) by lra. apply HK; lra.
    Qed.

    Lemma ends_stay_below_ok y : ends_stay_below = true -> y = 0 \/ y = 1 -> settled (curve f y - cost y).
    Proof.
      unfold ends_stay_below. rewrite !compare_ok, !exactly_ok, !exact_curve_ok, !exact_ok, !rational_ok. cbn [operate].
      intros [?%at_most_ok ?%at_most_ok]%andb_prop Hy. split; [|now apply attained_at_ends]. unfold mutation_cost.
      replace (value mu * value nu * _) with 0 by (destruct Hy as [-> | ->]; ring). rewrite sqrt_0.
      destruct Hy as [-> | ->]; lra.
    Qed.

    Lemma all_settled all :
      parts f 0 joints = Some all -> forallb (fun P => is_low all (last P)) all = true -> is_reached all = true ->
      ends_stay_below = true -> forallb stays_below all = true ->
      (forall y, 0 <= y <= 1 -> settled (curve f y - cost y)) /\ settled (value floor).
    Proof.
      intros E. generalize (parts_ok f joints 0). rewrite E, !forallb_forall, value_0.
      intros [good covered] low reached ends below.
      assert (lower : forall c c', settled c -> c' <= c -> settled c').
      { intros c c' [? H] ?. split; [lra | now apply (attained_below _ _ _ c)]. }
      assert (on_part : forall P y, In P all -> holds_point P y = true ->
        settled (curve (branch P) (value y) - cost (value y))).
      { intros P y HP [?%holds_ok ?%holds_ok]%andb_prop. apply stays_below_ok; auto. }
      assert (everywhere : forall y, 0 <= y <= 1 -> settled (curve f y - cost y)).
      { intros y [[pos | <-] high]; [|apply ends_stay_below_ok; auto].
        destruct (covered y (conj pos high)) as (P & HP & ? & [? | ->]).
        - rewrite (proj2 (proj2 (good P HP))) by easy. apply stays_below_ok; auto; lra.
        - destruct (orb_prop _ _ (low P HP)) as [one%holds_ok | (Q & HQ & [inside H']%andb_prop)%existsb_exists].
          + rewrite value_1 in one. apply ends_stay_below_ok; auto.
          + rewrite order_at_ok in H'. apply at_most_ok in H'. apply (lower _ _ (on_part Q _ HQ inside)). lra. }
      split; [easy|]. revert reached. unfold is_reached. destruct andb eqn:A.
      - apply andb_prop in A as [[A%holds_ok B%holds_ok]%andb_prop H%reaches_ok]. rewrite value_0 in A.
        rewrite value_1 in B.
        intros _. exact (lower _ _ (everywhere _ (conj A B)) H).
      - intros (P & HP & H)%existsb_exists. destruct holds_point eqn:inside; [|easy].
        exact (lower _ _ (on_part P x HP inside) (reaches_ok _ _ _ _ _ H)).
    Qed.
  End Soundness.

  Theorem check_sound :
    check = Accepted ->
    exists limit,
      tends every_length (fun N => model_of N (Formula f) (PerSite mu nu)) (fun _ lambda _ => lambda) limit /\
      within floor ceiling limit.
  Proof.
    unfold check. destruct andb eqn:rates; [|discriminate]. apply andb_prop in rates as [Hmu%holds_ok Hnu%holds_ok].
    rewrite value_0 in Hmu, Hnu. cbn [negb]. generalize (fun N i => degree_ok N i f), (all_settled Hmu Hnu).
    destruct degree as [[]|]; try discriminate. destruct parts as [all|]; [|discriminate]. intros same H.
    specialize (H all eq_refl). destruct forallb; [|discriminate]. destruct is_reached; [|discriminate].
    destruct ends_stay_below; [|discriminate]. destruct forallb; [intros _ | discriminate].
    destruct H as [H [_ low]]; [easy ..|].
    destruct (maximum_principle_with_jumps _ _ _ Hmu Hnu _ H) as (M & [_ least] & limit). exists M. split; [|split].
    - intros eps Heps. destruct (limit eps Heps) as [N0 close]. exists (Z.max 1 N0). intros N HN _.
      replace (model_of _ _ _) with (two_way (curve f) (value mu) (value nu) N); [apply close; [lia | easy]|].
      unfold two_way, model_of. f_equal. extensionality i. cbn [fitness_of].
      rewrite (same N i) by (apply IZR_lt; lia). symmetry. apply Rmult_1_l.
    - exact (attained_le_limit _ _ _ _ _ low limit).
    - apply least. intros c (y & Hy & ->). now apply H.
  Qed.
End Checking.
