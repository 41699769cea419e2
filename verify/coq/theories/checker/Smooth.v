(** Taylor models of the fitness and of the rates of (2.7), on a block of classes. *)

From CrowKimura Require Export Expansions Chains Shares.

(** The class as a function of t. *)
Definition line (centre reach : Z) : expansion := [integer centre; integer reach].

Lemma line_ok t centre reach i : IZR i = IZR centre + t * IZR reach -> expands t (IZR i) (line centre reach).
Proof. intros ->. apply cons_ok, constant_ok; apply integer_ok. Qed.

Lemma place_on_line centre reach i :
  (centre - reach <= i <= centre + reach)%Z ->
  let t := (IZR i - IZR centre) / IZR reach in -1 <= t <= 1 /\ IZR i = IZR centre + t * IZR reach.
Proof.
  intros H t. destruct (Z.eq_dec reach 0) as [-> | ?]; [unfold t; replace i with centre by lia; lra|].
  assert (0 < IZR reach) by (apply IZR_lt; lia). destruct H as [low%IZR_le high%IZR_le].
  rewrite minus_IZR in low. rewrite plus_IZR in high.
  split; [split; [apply le_div | apply div_le]; lra | unfold t; field; lra].
Qed.

Section Smooth.
  Variables (bits : bigZ) (N : Z) (degree : nat) (I : expansion) (first last : Z).

  (** An open comparison, and a power whose exponent varies, count as constants with a range. *)
  Fixpoint formula_along (f : formula) : option expansion :=
    let roughly _ := let? C := formula_over bits N f first last in Some [C] in
    match f with
    | Class => Some I
    | Apply op a b =>
        let? P := formula_along a in let? Q := formula_along b in
        match op with
        | Add => Some (added bits P Q)
        | Sub => Some (less bits P Q)
        | Mul => Some (product bits degree P Q)
        | Div => quotient bits degree P Q
        | Min => Some (negated (greater bits (negated P) (negated Q)))
        | Max => Some (greater bits P Q)
        | Compare rel =>
            let lead := range bits (less bits P Q) in
            if is_pos (lo lead) then Some [integer (if relates rel Gt then 1 else 0)]
            else if is_pos (lo (opp lead)) then Some [integer (if relates rel Lt then 1 else 0)]
            else roughly tt
        end
    | Abs a => let? P := formula_along a in Some (greater bits P (negated P))
    | Power base (Whole n) => let? P := formula_along base in whole_power bits degree P n
    | If test yes no =>
        let? T := formula_along test in let T := range bits T in
        if excludes_zero T then formula_along yes
        else if is_nonneg (lo T) && is_nonneg (lo (opp T)) then formula_along no
        else let? P := formula_along yes in let? Q := formula_along no in
             Some (added bits Q [hull (range bits (less bits P Q)) (integer 0)])
    | _ => roughly tt
    end.

  (** For the classes of the block that are congruent to [place] modulo [period]. *)
  Definition fitness_along (l : landscape) (period place : Z) : option expansion :=
    match l, (first =? last)%Z with
    | _, true => let? r := landscape_over bits N l first last in Some [r]
    | Formula f, _ => formula_along f
    | _, _ =>
        let? (start, length) := cycle_of l in
        require ((start <=? first) && (start <=? place) && (length =? period))%Z in
        let? r := landscape_over bits N l place place in Some [r]
    end.

  Variables (mu mu_back : number).
  Let share rate := around bits (exactly Div (exact rate) (rational N)).
  Let forward_along P := scaled bits (share mu) (less bits [integer N] P).
  Let backward_along P := scaled bits (share mu_back) P.

  Definition diagonal_along l period place (x : float) :=
    let? r := fitness_along l period place in
    Some (added bits (less bits [point x] r) (added bits (forward_along I) (backward_along I))).

  (** The bond that starts [offset] classes further on. *)
  Definition bond_along (offset : Z) :=
    let P := added bits I [integer offset] in
    product bits degree (forward_along P) (backward_along (added bits P [integer 1])).

  Context {t : R} {i : Z} (Ht : -1 <= t <= 1) (HI : expands t (IZR i) I) (Hi : (first <= i <= last)%Z).

  Lemma formula_along_ok f : whenever (formula_along f) (expands t (formula_at N f i)).
  Proof.
    assert (rough : forall f,
      whenever (let? C := formula_over bits N f first last in Some [C]) (expands t (formula_at N f i))).
    { intros g. apply (whenever_bind (formula_over_ok bits N g _ _ _ Hi)), constant_ok. }
    induction f as [n | | | op a Ha b Hb | a Ha | a Ha n | test Htest a Ha b Hb]; try apply rough; [easy | ..].
    - specialize (rough (Apply op a b)). apply (whenever_bind Ha). intros P HP. apply (whenever_bind Hb). intros Q HQ.
      destruct op; cbn [formula_at operate whenever];
        [now apply added_ok | now apply less_ok | now apply product_ok | now apply quotient_ok | |
         now apply greater_ok |].
      + rewrite <- (Ropp_involutive (Rmin _ _)), Ropp_Rmin. auto using negated_ok, greater_ok.
      + pose proof (range_ok bits Ht (less_ok bits _ _ _ _ HP HQ)) as lead.
        destruct is_pos eqn:E; [apply (positive_ok lead) in E | clear E];
          [|destruct is_pos eqn:E; [apply (positive_ok (opp_ok _ _ lead)) in E | exact rough]];
          apply constant_ok; unfold order; repeat destruct Rlt_dec; try lra; destruct relates; apply integer_ok.
    - apply (whenever_bind Ha). intros P HP. apply (expands_eq _ (greater_ok bits Ht _ _ _ _ HP (negated_ok _ _ HP))).
      cbn [formula_at]. unfold Rabs, Rmax. destruct Rcase_abs, Rle_dec; lra.
    - destruct n; try apply rough. apply (whenever_bind Ha). intros P. now apply whole_power_ok.
    - apply (whenever_bind Htest). intros T HT%(range_ok bits Ht). cbn [formula_at]. cbv zeta.
      destruct excludes_zero eqn:E; [apply (excludes_zero_ok HT) in E | clear E; destruct andb eqn:E].
      + unfold order. repeat destruct Rlt_dec; (exact Ha || lra).
      + apply andb_prop in E as [?%(nonneg_ok HT) ?%(nonneg_ok (opp_ok _ _ HT))].
        unfold order. repeat destruct Rlt_dec; (exact Hb || lra).
      + apply (whenever_bind Ha). intros P HP. apply (whenever_bind Hb). intros Q HQ. cbn [whenever].
        rewrite <- (Rplus_minus (formula_at N b i) (if relates _ _ then _ else _)).
        apply added_ok, constant_ok, hull_ok; [easy|].
        destruct relates; [left; now apply (range_ok bits Ht), less_ok | right].
        rewrite Rminus_diag_eq by easy. apply integer_ok.
  Qed.

  Lemma fitness_along_ok l period place :
    (i mod period = place mod period)%Z -> whenever (fitness_along l period place) (expands t (fitness_of N l i)).
  Proof.
    intros same. unfold fitness_along. destruct Z.eqb.
    { destruct l; apply (whenever_bind (landscape_over_ok bits N _ _ _ _ Hi)), constant_ok. }
    generalize (cycle_of_ok N l), (landscape_over_ok bits N l place place place ltac:(lia)).
    destruct l; [..| intros _ _; apply formula_along_ok]; intros H Hr; apply (whenever_bind H);
      intros [start length] [_ repeats]; apply whenever_require; rewrite !andb_true_iff, !Z.leb_le, Z.eqb_eq;
      intros [[] ->]; rewrite (repeats i place) by (easy || lia); apply (whenever_bind Hr), constant_ok.
  Qed.

  Local Notation m l := (model_of N l (PerSite mu mu_back)).

  Lemma rates_along_ok l j P :
    expands t (IZR j) P ->
    expands t (forward (m l) j) (forward_along P) /\ expands t (backward (m l) j) (backward_along P).
  Proof.
    assert (H : forall rate, value rate / IZR N ∈ share rate).
    { intros rate. rewrite <- exact_ok, <- rational_ok. unfold share.
      generalize (around_ok bits (exactly Div (exact rate) (rational N))). now rewrite exactly_ok. }
    intros HP. split; (eapply expands_eq; [apply scaled_ok; [apply H | eauto using less_ok, constant_ok, integer_ok]|]);
      simpl; lra.
  Qed.

  Lemma diagonal_along_ok l period place (x : float) :
    (i mod period = place mod period)%Z -> whenever (diagonal_along l period place x) (expands t (diagonal (m l) x i)).
  Proof.
    intros same. apply (whenever_bind (fitness_along_ok l _ _ same)). intros r Hr. destruct (rates_along_ok l _ _ HI).
    apply added_ok; [apply less_ok; [apply constant_ok, point_ok | easy] | now apply added_ok].
  Qed.

  Lemma bond_along_ok l offset : expands t (bond (m l) (i + offset)) (bond_along offset).
  Proof.
    apply (product_ok bits Ht); apply rates_along_ok; rewrite !plus_IZR; auto using added_ok, constant_ok, integer_ok.
  Qed.
End Smooth.
